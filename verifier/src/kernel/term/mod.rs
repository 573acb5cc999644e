//! Terms, statements and rewriting. Nothing here knows of typing.

mod codes;

mod listing;
mod patterns;
mod positions;
mod reduction;
mod simple;
mod substitution;
mod synonyms;
mod table;
mod theory;

pub use {listing::*, reduction::*, simple::*, substitution::*, table::*, theory::*};
