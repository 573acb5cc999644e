require open Demo.Nat;

private symbol g ≔ zero;
