require open Demo.Nat;

symbol f : ℕ → ℕ;
protected symbol again ≔ λ n, f n;
opaque again;
rule f (succ $n) ↪ again (succ $n);
