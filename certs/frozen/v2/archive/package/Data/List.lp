require open Demo.Nat;

constant symbol List : TYPE;
constant symbol nil : List;
constant symbol cons : ℕ → List → List;

symbol length : List → ℕ;

rule length nil ↪ zero
with length (cons _ $tail) ↪ succ (length $tail);
