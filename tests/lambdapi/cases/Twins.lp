require open Demo.Nat;

require Demo.Data.Nat;
