<?xml version="1.0"?>
<!-- The recursion goes under a binder of names, and a left side repeats a variable. -->
<problem type="termination">
<trs>
<rules>
<rule>
<lhs><funapp><name>run</name><arg><funapp><name>new</name><arg><lambda><var>x</var><type><basic>name</basic></type><funapp><name>both</name><arg><application><var>P</var><var>x</var></application></arg><arg><funapp><name>send</name><arg><var>a</var></arg><arg><application><var>P</var><var>x</var></application></arg></funapp></arg></funapp></lambda></arg></funapp></arg></funapp></lhs>
<rhs><funapp><name>send</name><arg><var>a</var></arg><arg><funapp><name>run</name><arg><funapp><name>new</name><arg><lambda><var>x</var><type><basic>name</basic></type><application><var>P</var><var>x</var></application></lambda></arg></funapp></arg></funapp></arg></funapp></rhs>
</rule>
</rules>
<higherOrderSignature>
<variableTypeInfo>
<varDeclaration><var>P</var><type><arrow><type><basic>name</basic></type><type><basic>process</basic></type></arrow></type></varDeclaration>
<varDeclaration><var>a</var><type><basic>name</basic></type></varDeclaration>
</variableTypeInfo>
<functionSymbolTypeInfo>
<funcDeclaration><name>new</name><typeDeclaration><type><arrow><type><basic>name</basic></type><type><basic>process</basic></type></arrow></type><type><basic>process</basic></type></typeDeclaration></funcDeclaration>
<funcDeclaration><name>send</name><typeDeclaration><type><basic>name</basic></type><type><basic>process</basic></type><type><basic>process</basic></type></typeDeclaration></funcDeclaration>
<funcDeclaration><name>both</name><typeDeclaration><type><basic>process</basic></type><type><basic>process</basic></type><type><basic>process</basic></type></typeDeclaration></funcDeclaration>
<funcDeclaration><name>run</name><typeDeclaration><type><basic>process</basic></type><type><basic>process</basic></type></typeDeclaration></funcDeclaration>
</functionSymbolTypeInfo>
</higherOrderSignature>
</trs>
<strategy>FULL</strategy>
</problem>
