//! Every condition that the kernel checks: a certificate that is wrong in just that way, beside an
//! honest neighbour. `forge` writes the certificates, without the checker.

mod calls;
mod confluence;
mod equations;
mod forge;
mod layers;
mod limits;
mod loops;
mod patterns;
mod reduction;
mod roles;
mod sizes;
mod statement;
mod traps;
mod typing;
