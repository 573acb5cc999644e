<problem type="termination"><trs><rules><rule>
<lhs><funapp><name>f</name><arg><var>x</var></arg><arg><var>x</var></arg></funapp></lhs><rhs><var>y</var></rhs>
<conditions><condition><lhs><var>x</var></lhs><rhs><var>y</var></rhs></condition></conditions></rule></rules>
<signature><funcsym><name>f</name><arity>2</arity><theory>AC</theory></funcsym></signature>
<conditiontype>ORIENTED</conditiontype></trs><strategy>INNERMOST</strategy></problem>
