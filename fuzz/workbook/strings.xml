<sst uniqueCount="2"><si><t>from</t></si><si><r><t>t</t></r><r><t>o</t></r></si></sst>
