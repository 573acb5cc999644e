require open Demo.Nat;

symbol f : ℕ → ℕ;
unif_rule f $x ≡ zero ↪ [ $x ≡ zero ];
