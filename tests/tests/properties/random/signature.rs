//! Random signatures, as text. Each has few types, so that its functions can call one another.

use fastrand::Rng;

use super::Family;

/// The symbols that get rules.
pub fn is_function(name: &str) -> bool {
    name.starts_with(['f', 'F'])
}

pub fn text(family: Family, rng: &mut Rng) -> String {
    let mut signature = Signature { family, rng, text: String::new(), atoms: vec!["nat".into()] };
    signature.text += "symbol nat : Type; symbol 0 : nat; symbol s : nat -> nat;\n";
    match family {
        Family::Simple => {}
        Family::Polymorphic => signature.container(),
        Family::Dependent => signature.indexed_type(),
        Family::TypeLevel => signature.type_functions(),
        Family::Universes => signature.logic(),
    }
    let most = if family == Family::Simple { 2 } else { 1 };
    for number in 0..signature.rng.u8(..=most) {
        signature.data_type(&format!("t{number}"));
    }
    for number in 0..signature.rng.u8(1..=3) {
        signature.function(&format!("f{number}"));
    }
    signature.text
}

struct Signature<'a> {
    family: Family,
    rng: &'a mut Rng,
    text: String,
    /// The closed types that later ones are built from.
    atoms: Vec<String>,
}

impl Signature<'_> {
    fn declare(&mut self, name: &str, ty: &str) {
        self.text += &format!("symbol {name} : {ty};\n");
    }

    fn pick(&mut self, choices: &[impl AsRef<str>]) -> String {
        choices[self.rng.usize(..choices.len())].as_ref().into()
    }

    /// Mostly an atom. In the others an atom may stand at either polarity.
    fn argument(&mut self, atoms: &[impl AsRef<str>]) -> String {
        let [a, b, c] = [(); 3].map(|()| self.pick(atoms));
        match self.rng.u8(..32) {
            0..3 => format!("({a} -> {b})"),
            3..5 => format!("(nat -> {a})"),
            5..7 => format!("({a} -> nat)"),
            7 => format!("(({a} -> {b}) -> {c})"),
            8 => format!("({a} -> {b} -> {c})"),
            9..13 if self.family == Family::Polymorphic => format!("T ({a})"),
            13 if self.family == Family::Polymorphic => format!("((B : Type) -> B -> {a})"),
            9..12 if self.text.contains("FP") => format!("FP ({a})"),
            _ => a,
        }
    }

    /// From one to `most` arguments, each with its arrow.
    fn arguments(&mut self, most: u8, atoms: &[impl AsRef<str>]) -> String {
        (0..self.rng.u8(1..=most)).map(|_| self.argument(atoms) + " -> ").collect()
    }

    fn container(&mut self) {
        self.declare("T", "Type -> Type");
        self.declare("nil", "(A : Type) -> T A");
        let arguments = match self.rng.bool() {
            true => "A -> T A -> ".into(),
            false => self.arguments(2, &["A", "A", "T A", "nat"]),
        };
        self.declare("cons", &format!("(A : Type) -> {arguments}T A"));
    }

    fn indexed_type(&mut self) {
        self.declare("V", "nat -> Type");
        self.declare("nil", "V 0");
        let arguments = self.arguments(2, &["V n", "V n", "nat"]);
        let index = self.pick(&["(s n)", "(s n)", "n"]);
        self.declare("cons", &format!("(n : nat) -> {arguments}V {index}"));
    }

    fn type_functions(&mut self) {
        if self.rng.u8(..3) == 0 {
            self.declare("fn", "nat -> nat -> nat");
        }
        if self.rng.u8(..3) == 0 {
            self.declare("FP", "Type -> Type");
        }
        self.declare("F", "nat -> Type");
        let index = self.pick(&["0", "(s 0)"]);
        self.atoms.push(format!("F {index}"));
    }

    /// Simple type theory, and perhaps a coded data type, one more code and a function on codes.
    fn logic(&mut self) {
        self.text += "symbol Set : Type; symbol El : Set -> Type; symbol iota o : Set;
            symbol arrow : Set -> Set -> Set; symbol Prf : El o -> Type;
            symbol all : (a : Set) -> (El a -> El o) -> El o;
            rule El iota --> nat; rule El (arrow $a $b) --> El $a -> El $b;
            rule Prf (all $a $p) --> (x : El $a) -> Prf ($p x);\n";
        self.atoms.extend(["El iota", "El o", "El (arrow iota iota)"].map(String::from));
        if self.rng.bool() {
            self.declare("list", "Set -> Set");
            self.declare("nil", "(a : Set) -> El (list a)");
            let arguments = self.arguments(2, &["El a", "El (list a)", "El (list a)"]);
            self.declare("cons", &format!("(a : Set) -> {arguments}El (list a)"));
            self.atoms.push("El (list iota)".into());
        }
        if self.rng.u8(..3) == 0 {
            self.declare("d", "Set");
            let meaning = self.argument(&["nat", "nat", "El o", "El d", "Set"]);
            self.text += &format!("rule El d --> {meaning};\n");
            self.atoms.push("El d".into());
        }
        if self.rng.u8(..3) == 0 {
            let domain = self.pick(&["nat", "nat", "Set", "El o"]);
            self.declare("fcode", &format!("{domain} -> Set"));
        }
    }

    fn data_type(&mut self, name: &str) {
        self.declare(name, "Type");
        self.declare(&format!("{name}_leaf"), name);
        self.atoms.extend([name.into(), name.into()]);
        for number in 0..self.rng.u8(1..=2) {
            let (binder, atoms) = self.binder(1);
            let arguments = self.arguments(2, &atoms);
            self.declare(&format!("{name}_node{number}"), &format!("{binder}{arguments}{name}"));
        }
    }

    fn function(&mut self, name: &str) {
        let (binder, atoms) = self.binder(4);
        let atoms = [self.pick(&atoms), self.pick(&atoms), self.pick(&atoms)];
        let arguments = self.arguments(if binder.is_empty() { 3 } else { 2 }, &atoms);
        let result = self.pick(&atoms);
        self.declare(name, &format!("{binder}{arguments}{result}"));
    }

    /// So many times in six, a first argument that the rest depends on. Then the atoms for the rest.
    fn binder(&mut self, chance: u8) -> (&'static str, Vec<String>) {
        let (binder, more): (_, &[&str]) = match self.family {
            _ if self.rng.u8(..6) >= chance => ("", &[]),
            Family::Simple => ("", &[]),
            Family::Polymorphic => ("(A : Type) -> ", &["A", "T A", "T A"]),
            Family::Dependent => ("(n : nat) -> ", &["V n", "V n", "V (s n)"]),
            Family::TypeLevel => ("(n : nat) -> ", &["F n", "F n", "nat"]),
            Family::Universes => ("(a : Set) -> ", &["El a", "El (arrow a a)", "nat"]),
        };
        (binder, self.atoms.iter().cloned().chain(more.iter().map(|&atom| atom.into())).collect())
    }
}
