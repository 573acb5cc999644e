require open Demo.Nat;

flag "eta_equality" on;
