/* Numbers. /* require Demo.Absent; */ */

constant symbol ℕ : TYPE;
constant symbol zero : ℕ;
constant symbol succ : ℕ → ℕ;

symbol + : ℕ → ℕ → ℕ;
notation + infix left 10;

rule zero + $n ↪ $n
with succ $m + $n ↪ succ ($m + $n);

symbol twice ≔ λ n, n + n;
