//! Which certificates stay in the folder though the new manifest does not list them.

use std::collections::BTreeSet;
use std::path::PathBuf;

use sizecert_syntax::ReadError;

use super::imports::Id;
use super::library::Library;
use super::update::Update;
use crate::system::stored;

impl<'a> Library<'a> {
    /// While a connected source has no certificate, one that may hold for it again is kept: with
    /// other flags, with other company, or once an edit is undone.
    pub fn spared(&self, component: &[Id], updates: &[Update]) -> Vec<&'a str> {
        let lacking = updates.iter().filter(|update| !update.is_certified());
        let lacking: Vec<Id> =
            lacking.filter_map(|update| self.ids.get(update.path.to_str()?).copied()).collect();
        if lacking.is_empty() {
            return vec![];
        }
        let listed_by = |sources: &[Id]| -> BTreeSet<&'a str> {
            sources.iter().filter_map(|&id| self.old_certificate(id)).collect()
        };
        let superseded = &listed_by(component) - &listed_by(&lacking);
        let named = component.iter().flat_map(|&id| self.stored_for(id)).copied();
        let mut spared: Vec<&str> = named.chain(listed_by(&lacking)).collect();
        spared.retain(|name| !superseded.contains(name));
        if let ([_], false) = (component, spared.is_empty()) {
            let read = self.read(component);
            if !matches!(read, Err(ReadError::Invalid(_))) {
                let is_stale = |path: PathBuf| stored::is_stale(&path, read.as_deref().ok());
                spared.retain(|name| !self.folder.locate(name.as_ref()).is_ok_and(is_stale));
            }
        }
        spared
    }
}
