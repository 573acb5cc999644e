require open Demo.Nat;

verbose 2;
symbol f : ℕ → ℕ;
rule f $n ↪ f $n;
compute twice zero;
print f;
