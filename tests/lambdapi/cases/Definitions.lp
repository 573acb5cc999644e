require open Demo.Nat;

protected symbol ∅ ≔ zero;
injective symbol ↑ (n : ℕ) ≔ let m ≔ succ n in succ m;
protected injective symbol next ≔ succ;
