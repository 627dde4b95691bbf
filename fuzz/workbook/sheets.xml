<Relationships><Relationship Id="r1" Target="worksheets/s.xml"
 Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"/></Relationships>
