require open Demo.Nat;

symbol a : b;
