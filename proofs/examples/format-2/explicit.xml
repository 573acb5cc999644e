<?xml version="1.0"?>
<!-- The recursion goes into the application of a variable, which does not match `node x`. -->
<problem type="termination">
<trs>
<rules>
<rule>
<lhs><funapp><name>keep</name><arg><var>F</var></arg><arg><application><var>F</var><var>x</var></application></arg></funapp></lhs>
<rhs><funapp><name>node</name><arg><funapp><name>keep</name><arg><var>F</var></arg><arg><var>x</var></arg></funapp></arg></funapp></rhs>
</rule>
</rules>
<higherOrderSignature>
<variableTypeInfo>
<varDeclaration><var>F</var><type><arrow><type><basic>tree</basic></type><type><basic>tree</basic></type></arrow></type></varDeclaration>
<varDeclaration><var>x</var><type><basic>tree</basic></type></varDeclaration>
</variableTypeInfo>
<functionSymbolTypeInfo>
<funcDeclaration><name>node</name><typeDeclaration><type><basic>tree</basic></type><type><basic>tree</basic></type></typeDeclaration></funcDeclaration>
<funcDeclaration><name>keep</name><typeDeclaration><type><arrow><type><basic>tree</basic></type><type><basic>tree</basic></type></arrow></type><type><basic>tree</basic></type><type><basic>tree</basic></type></typeDeclaration></funcDeclaration>
</functionSymbolTypeInfo>
</higherOrderSignature>
</trs>
<strategy>FULL</strategy>
</problem>
