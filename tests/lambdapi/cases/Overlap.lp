require open Demo.Nat;

symbol T : ℕ → TYPE;
rule T zero ↪ ℕ;
// These two disagree.
rule T _ ↪ ℕ → ℕ;
