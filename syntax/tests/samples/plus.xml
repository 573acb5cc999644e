<?xml version="1.0"?>
<!-- Addition. Café, naïve. -->
<problem type="termination">
  <trs>
    <rules>
      <rule>
        <lhs><funapp><name>+</name>
          <arg><funapp><name>zéro</name></funapp></arg><arg><var>y</var></arg>
        </funapp></lhs>
        <rhs><var>y</var></rhs>
      </rule>
      <rule>
        <lhs><funapp><name>+</name>
          <arg><funapp><name>s</name><arg><var>x</var></arg></funapp></arg><arg><var>y</var></arg>
        </funapp></lhs>
        <rhs><funapp><name>s</name>
          <arg><funapp><name>+</name><arg><var>x</var></arg><arg><var>y</var></arg></funapp></arg>
        </funapp></rhs>
      </rule>
    </rules>
    <signature>
      <funcsym><name>+</name><arity>2</arity></funcsym>
      <funcsym><name>zéro</name><arity>0</arity></funcsym>
      <funcsym><name>s</name><arity>1</arity></funcsym>
    </signature>
  </trs>
  <strategy>FULL</strategy>
  <metainformation><author>nobody</author></metainformation>
</problem>
