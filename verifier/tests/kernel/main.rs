//! Every condition that the kernel checks: a certificate that is wrong in just that way, beside an
//! honest neighbour. `forge` writes the certificates, without the checker.

mod application;
mod assumptions;
mod attack;
mod calls;
mod commutative;
mod conditions;
mod confluence;
mod equations;
mod forge;
mod inert;
mod layers;
mod lemmas;
mod limits;
mod loops;
mod messages;
mod moves;
mod negative;
mod opaque;
mod patterns;
mod prices;
mod reduction;
mod rework;
mod roles;
mod signed;
mod sizes;
mod statement;
mod subterm;
mod synonyms;
mod traps;
mod typing;
mod uncurrying;
mod universes;
