// It has the last name of the module that it requires.
require Demo.Nat as N;

symbol two ≔ N.twice (N.succ N.zero);
