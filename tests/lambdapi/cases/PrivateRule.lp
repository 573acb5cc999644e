require open Demo.Nat;

private symbol g : ℕ;
rule g ↪ g;
