require open Demo.Nat;

// flag "eta_equality" on; private symbol g ≔ zero;
private opaque symbol g : ℕ ≔ begin refine zero; end;
symbol h : ℕ ≔ begin admit end;
