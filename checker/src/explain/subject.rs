//! A proof of termination in either format, and the kernel in the state that its rules are checked in.

use sizecert_certs::{Certificate, Extensions, Proof, Termination};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{
    Budget, LayerKind, Listing, Meaning, Result, Shared, SizedTheory, Terms, Theory, Valuation,
};

pub(super) struct Subject<'a> {
    pub certificate: &'a Certificate,
    pub proof: &'a Termination,
    pub extensions: Extensions,
    /// One for each layer.
    pub kinds: Vec<LayerKind>,
}

impl<'a> Subject<'a> {
    pub fn new(certificate: &'a Certificate) -> Result<Subject<'a>> {
        let proof = certificate.proof.termination().ok_or(Fault::Unsupported)?;
        let extensions = match &certificate.proof {
            Proof::Extended(extended) => extended.extensions.clone(),
            _ => Extensions::default(),
        };
        let kinds = LayerKind::of_each(&proof.layers, &extensions)?;
        Ok(Subject { certificate, proof, extensions, kinds })
    }

    pub fn is_reworked(&self) -> bool {
        !self.certificate.proof.reworkings().is_empty()
    }

    /// The last statement, which the derivations are about.
    pub fn theory(&self, budget: Budget) -> Result<Theory> {
        let mut terms = Terms::new(budget)?;
        let listing = Listing::load_reworked(&mut terms, self.certificate.last_statement())?;
        let theory = Theory::new(terms, &listing)?;
        match &self.extensions.universes {
            Some(universes) => theory.with_codes(&universes.decoders),
            None if self.extensions.synonyms => theory.with_synonyms(),
            None => Ok(theory),
        }
    }

    pub fn with_sizes(&self, mut theory: Theory) -> Result<SizedTheory> {
        let meaning = Meaning::new(&mut theory, &self.proof.roles, &self.extensions)?;
        SizedTheory::new(theory, meaning)
    }

    pub fn shared(&self) -> Shared<'_> {
        let Subject { certificate, proof, extensions, .. } = self;
        Shared { accesses: &proof.accesses, subtypings: &certificate.subtypings, extensions }
    }

    pub fn under<'k>(&self, kernel: &'k SizedTheory, layer: usize) -> Result<Valuation<'k, 'a>> {
        let sizes = self.proof.layers.get(layer).ok_or(Fault::Reference)?;
        match sizes.dimension {
            0 => Err(Fault::Dimension.into()),
            _ => Ok(kernel.under(sizes, self.kinds[layer])),
        }
    }
}
