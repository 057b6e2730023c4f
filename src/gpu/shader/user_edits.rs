//! Carrying a user's edits over to the built-in shaders, which may be newer than those that were edited.
//!
//! The unit is the declaration: an unedited one is replaced by the built-in one of the same name.

use foldhash::{HashMap, HashSet};

use super::declarations::{Declaration, tokens, words};

/// The name of the reference's pass, and of its folder in the library.
pub const REFERENCE: &str = "reference";

/// Old names of declarations, constants, files and struct members, each with its new one. A member's starts with a dot.
#[derive(Default)]
pub struct Renames(HashMap<String, String>);

impl Renames {
    /// Takes two versions of `renamed.txt`, and keeps the lines that the earlier one lacks.
    pub fn since(earlier: &str, now: &str) -> Self {
        let is_new = |line: &&str| !line.starts_with('#') && !earlier.lines().any(|known| known == *line);
        let mut renames = Self::default();
        for (old, new) in now.lines().filter(is_new).filter_map(|line| line.split_once(' ')) {
            renames.0.values_mut().filter(|name| *name == old).for_each(|renamed_twice| *renamed_twice = new.into());
            renames.0.insert(old.into(), new.into());
        }
        renames
    }

    pub fn new_name<'a>(&'a self, old: &'a str) -> &'a str {
        self.0.get(old).map_or(old, String::as_str)
    }

    fn new_member_name<'a>(&'a self, old: &'a str) -> &'a str {
        self.0.get(&format!(".{old}")).map_or(old, |new| new.trim_start_matches('.'))
    }

    /// Types are not known here, so `.old .new` renames that member of every struct. Other lines spare members.
    pub fn applied_to(&self, text: &str) -> String {
        let mut renamed = String::new();
        let mut end = 0;
        let mut previous = "";
        let mut is_in_struct = false;
        for token in tokens(text) {
            let word = &text[token.clone()];
            is_in_struct = word == "struct" || (is_in_struct && word != "}");
            let is_member = previous == "." || (is_in_struct && text[token.end..].trim_start().starts_with(':'));
            renamed += &text[end..token.start];
            renamed += &match word.split_once('$') {
                _ if is_member => self.new_member_name(word).to_owned(),
                Some((stem, mode)) => format!("{stem}${}", self.new_name(mode)),
                None => self.new_name(word).to_owned(),
            };
            end = token.end;
            previous = word;
        }
        renamed + &text[end..]
    }
}

/// A name in the library, or in one pass.
type Identity = (Option<String>, String);

fn identity(declaration: &Declaration) -> Identity {
    (declaration.pass.clone(), declaration.name.clone())
}

fn identities(declarations: &[Declaration]) -> HashSet<Identity> {
    declarations.iter().map(identity).collect()
}

/// `originals` are what the folder was filled with and `theirs` what it holds now, both under today's names.
pub fn merge(built_in: &[Declaration], originals: Vec<Declaration>, theirs: Vec<Declaration>) -> Vec<Declaration> {
    let current = identities(built_in);
    let theirs = with_own_names_kept_apart(theirs, &identities(&originals), built_in);
    let original_texts: HashMap<Identity, &str> =
        originals.iter().map(|original| (identity(original), &*original.text)).collect();
    let is_edited = |own: &&Declaration| {
        original_texts.get(&identity(own)).is_none_or(|text| !text.split_whitespace().eq(own.text.split_whitespace()))
    };
    let edited: HashSet<Identity> = theirs.iter().filter(is_edited).map(identity).collect();
    let mut kept = edited.clone();

    // A declaration that the user deleted may still be needed by one that they edited.
    let present = identities(&theirs);
    let mut old = theirs;
    old.extend(originals.iter().filter(|original| !present.contains(&identity(original))).cloned());

    // An edit to something that is no longer built in can only take effect through its old callers.
    let is_retired = |identity: &Identity| original_texts.contains_key(identity) && !current.contains(identity);
    let mut retired: Vec<Identity> = kept.iter().filter(|kept| is_retired(kept)).cloned().collect();
    while let Some((pass, name)) = retired.pop() {
        for caller in old.iter().filter(|other| (pass.is_none() || other.pass == pass) && other.mentions(&name)) {
            if kept.insert(identity(caller)) && is_retired(&identity(caller)) {
                retired.push(identity(caller));
            }
        }
    }

    for own in old.iter_mut().filter(|own| own.keyword() == Some("struct")) {
        let newer = built_in.iter().find(|new| identity(new) == identity(own));
        if let Some((newer, original)) = newer.zip(original_texts.get(&identity(own))) {
            own.text = with_new_members(&own.text, original, &newer.text);
        }
    }

    let unedited = built_in.iter().filter(|new| !kept.contains(&identity(new))).cloned();
    let own = old.into_iter().filter(|old| kept.contains(&identity(old)) || !current.contains(&identity(old)));
    unedited.chain(own.map(|own| Declaration { is_edited: edited.contains(&identity(&own)), ..own })).collect()
}

/// The user's additions and edits to the reference's own code, with the originals of all the rest.
pub fn without_what_is_judged(originals: &[Declaration], theirs: &[Declaration]) -> Vec<Declaration> {
    let is_references =
        |declaration: &Declaration| declaration.pass.as_ref().unwrap_or(&declaration.subject) == REFERENCE;
    let known = identities(originals);
    let kept = theirs.iter().filter(|own| is_references(own) || !known.contains(&identity(own)));
    originals.iter().filter(|original| !is_references(original)).chain(kept).cloned().collect()
}

/// An edited struct, followed by the members that the built-in one has gained since, each on its own line.
fn with_new_members(theirs: &str, original: &str, newer: &str) -> String {
    let member_of = |line: &str| words(line.split_once(':')?.0).last().map(String::from);
    let is_new = |line: &&str| {
        member_of(line).is_some_and(|name| !words(original).chain(words(theirs)).any(|known| known == name))
    };
    let gained: String = newer.lines().filter(is_new).collect();
    let signs: Vec<_> = tokens(theirs).collect();
    let [.., last, brace] = &signs[..] else { return theirs.into() };
    let comma = if &theirs[last.clone()] == "," || gained.is_empty() { "" } else { "," };
    format!("{}{comma}{gained}{}", &theirs[..brace.start], &theirs[brace.start..])
}

/// Renames a user's own declaration if something built in has since taken its name.
fn with_own_names_kept_apart(
    mut theirs: Vec<Declaration>,
    originals: &HashSet<Identity>,
    built_in: &[Declaration],
) -> Vec<Declaration> {
    let clashes = |own: &&Declaration| {
        let can_meet = |new: &Declaration| new.pass.is_none() || own.pass.is_none() || new.pass == own.pass;
        originals.iter().all(|(_, name)| *name != own.name)
            && built_in.iter().any(|new| new.name == own.name && can_meet(new))
    };
    let renames =
        Renames(theirs.iter().filter(clashes).map(|own| (own.name.clone(), format!("{}_own", own.name))).collect());
    for own in theirs
        .iter_mut()
        .filter(|own| renames.0.contains_key(&own.name) || renames.0.keys().any(|name| own.mentions(name)))
    {
        own.text = renames.applied_to(&own.text);
        own.name = renames.new_name(&own.name).into();
    }
    theirs
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::declarations::split;
    use super::*;

    const ORIGINAL: &str = "fn a() { b(); } fn b() { helper(); } fn helper() { 1; } fn c() { 1; }";
    const BUILT_IN: &str = "fn a() { b(); 2; } fn b() { inner(); } fn inner() { 2; } fn c() { 2; }";

    /// The declarations that are used, in the order of their names.
    fn merged(theirs: &str) -> String {
        let [built_in, originals, theirs] = [BUILT_IN, ORIGINAL, theirs].map(|text| split(text, "".as_ref(), None, ""));
        let mut texts: Vec<String> = merge(&built_in, originals, theirs).into_iter().map(|used| used.text).collect();
        texts.sort();
        texts.join(" ")
    }

    #[test]
    fn what_is_unedited_or_deleted_gives_way_and_an_edit_beside_it_is_used() {
        assert_eq!(
            merged("fn a()\n{\n\tb();\n}\nfn c() { 9; }"),
            "fn a() { b(); 2; } fn b() { inner(); } fn c() { 9; } fn helper() { 1; } fn inner() { 2; }"
        );
    }

    #[test]
    fn an_edit_to_what_is_no_longer_built_in_keeps_its_old_caller_and_no_more() {
        assert_eq!(
            merged(&ORIGINAL.replace("helper() { 1; }", "helper() { 9; }")),
            "fn a() { b(); 2; } fn b() { helper(); } fn c() { 2; } fn helper() { 9; } fn inner() { 2; }"
        );
    }

    #[test]
    fn their_own_function_and_a_newer_one_of_its_name_each_keep_their_callers() {
        assert_eq!(
            merged("fn c() { inner(9); } fn inner(x: i32) { }"),
            "fn a() { b(); 2; } fn b() { inner(); } fn c() { inner_own(9); } fn helper() { 1; } fn inner() { 2; } \
             fn inner_own(x: i32) { }"
        );
    }

    /// What became of a function since the folder was filled, what the user did to it, and which later ones it calls.
    #[derive(Clone, Copy, Debug)]
    struct Fate {
        is_retired: bool,
        is_edited: bool,
        is_deleted: bool,
        calls: [u8; 2],
    }

    fn fate() -> impl Strategy<Value = Fate> {
        any::<([bool; 3], [u8; 2])>().prop_map(|([is_retired, is_edited, is_deleted], calls)| Fate {
            is_retired,
            is_edited,
            is_deleted: is_deleted && !is_edited,
            calls,
        })
    }

    proptest! {
        #![proptest_config(crate::tests::seeded(500))]

        #[test]
        fn every_edit_is_used_every_call_finds_one_function_and_all_else_is_built_in(fates in prop::collection::vec(fate(), 1..8)) {
            let all = || 0..fates.len();
            let calls = |from: usize, to: usize, version: usize| to > from && fates[from].calls[version] >> to & 1 == 1;
            let old_calls = |from: usize, to: usize| calls(from, to, 0);
            let source = |is_in: &dyn Fn(Fate) -> bool, mark: &dyn Fn(Fate) -> &'static str, calls: &dyn Fn(usize, usize) -> bool| {
                let function = |own: usize| {
                    let body: String = all().filter(|to| calls(own, *to)).map(|to| format!("f{to}(); ")).collect();
                    format!("fn f{own}() {{ {body}{} }}\n", mark(fates[own]))
                };
                split(&all().filter(|own| is_in(fates[*own])).map(function).collect::<String>(), "".as_ref(), None, "")
            };
            let built_in = source(&|fate| !fate.is_retired, &|_| "new", &|from, to| calls(from, to, 1) && !fates[to].is_retired);
            let theirs = source(&|fate| !fate.is_deleted, &|fate| if fate.is_edited { "mine" } else { "old" }, &old_calls);
            let merged = merge(&built_in, source(&|_| true, &|_| "old", &old_calls), theirs);

            // An edit to a retired function needs its old callers, and theirs for as long as those are retired too.
            let mut is_needed: Vec<bool> = fates.iter().map(|fate| fate.is_edited).collect();
            for own in all().rev() {
                is_needed[own] |= all().any(|to| old_calls(own, to) && is_needed[to] && fates[to].is_retired);
            }
            for (own, fate) in fates.iter().enumerate() {
                let found: Vec<_> = merged.iter().filter(|used| used.name == format!("f{own}")).collect();
                let mark = if fate.is_edited { "mine" } else if is_needed[own] || fate.is_retired { "old" } else { "new" };
                prop_assert!(found.len() == 1 && found[0].mentions(mark), "f{own} should be {mark}: {found:?}");
                prop_assert_eq!(found[0].is_edited, fate.is_edited);
            }
        }
    }

    #[test]
    fn an_edited_struct_gains_the_members_that_were_added_since() {
        let newer = "struct S {\n a: f32,\n // Note: new.\n b: u32,\n}";
        assert_eq!(
            with_new_members("struct S { a: f32, mine: f32 }", "struct S { a: f32 }", newer),
            "struct S { a: f32, mine: f32 , b: u32,}"
        );
    }

    #[test]
    fn renaming_follows_a_chain_and_placeholders_and_spares_members_and_what_the_folder_already_knows() {
        let renames = Renames::since("known k\n", "# old new\nknown k\nold newer\nMODE KIND\nnewer newest\n");
        assert_eq!(
            renames.applied_to("struct S { old: old } fn old() { s.old = f_$MODE(known, older); } // old"),
            "struct S { old: newest } fn newest() { s.old = f_$KIND(known, older); } // old"
        );
    }

    #[test]
    fn a_line_with_dots_renames_that_member_of_every_struct_and_nothing_else() {
        let renames = Renames::since("", ".old .newer\n.newer .new\nf g\n");
        assert_eq!(
            renames.applied_to("struct S { @location(0) old: old, f: u32 } struct T { old: S }"),
            "struct S { @location(0) new: old, f: u32 } struct T { new: S }"
        );
        assert_eq!(
            renames.applied_to("fn f(old: T) { let older = old.old.old + f(old).f + old.older; } // t.old"),
            "fn g(old: T) { let older = old.new.new + g(old).f + old.older; } // t.old"
        );
    }
}
