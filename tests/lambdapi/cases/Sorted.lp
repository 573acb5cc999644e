require open Demo.Nat;

// Lambdapi writes `b ⊕ a` as `a ⊕ b`, so `g b` has a normal form.
constant symbol a : ℕ;
constant symbol b : ℕ;
associative commutative symbol ⊕ : ℕ → ℕ → ℕ;
symbol f : ℕ → ℕ;
symbol g : ℕ → ℕ;
rule g $x ↪ f (⊕ $x a);
rule f (⊕ b $y) ↪ g b;
