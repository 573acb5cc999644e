require open Demo.Nat;

constant symbol String : TYPE;
builtin "String" ≔ String;
symbol text ≔ "a;b";
