<worksheet><sheetData>
<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c><c r="C1" t="inlineStr"><is><t>time</t></is></c></row>
<row r="2"><c r="A2"><v>1</v></c><c r="B2" t="str"><v>b</v></c><c r="C2" s="1"><v>45352.5</v></c><c r="D2" s="2"><v>1.125</v></c></row>
<row r="4"><c r="A4" t="b"><v>1</v></c><c r="B4"><v>2.5</v></c><c r="C4" t="d"><v>2024-03-02</v></c><c r="D4" t="e"><v>#N/A</v></c></row>
</sheetData></worksheet>
