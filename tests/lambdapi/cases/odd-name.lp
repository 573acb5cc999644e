require open Demo.Nat;

symbol one ≔ succ zero;
