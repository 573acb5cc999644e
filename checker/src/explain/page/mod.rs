//! The page: the account and the forest as JSON, and the script that shows them.

use serde::Serialize;

use super::account::Account;
use super::forest::Forest;

const STYLE: &str = include_str!("style.css");
const DAGRE: &str = include_str!("dagre/dagre.min.js");
const DAGRE_LICENCE: &str = include_str!("dagre/LICENSE");
const SCRIPTS: [&str; 9] = [
    include_str!("elements.js"),
    include_str!("terms.js"),
    include_str!("trees.js"),
    include_str!("layout.js"),
    include_str!("drawing.js"),
    include_str!("graph.js"),
    include_str!("rules.js"),
    include_str!("methods.js"),
    include_str!("page.js"),
];

#[derive(Serialize)]
struct Data<'a> {
    account: &'a Account,
    forest: &'a Forest,
}

pub(super) fn write(account: &Account, forest: &Forest) -> String {
    let data = serde_json::to_string(&Data { account, forest }).expect("all keys are strings");
    // Only `<` can end a script element. The script sets names as text, and never as markup.
    let data = data.replace('<', "\\u003c");
    let (verdict, script) = (account.verdict, SCRIPTS.concat());
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>CERTIFIED {verdict} · sizecert</title>
<style>
{STYLE}</style>
</head>
<body>
<noscript>CERTIFIED {verdict}. This page needs scripts. Without them, use <code>sizecert explain</code>.</noscript>
<script id="data" type="application/json">{data}</script>
<script>
/* dagre, which lays out the call graph.

{DAGRE_LICENCE}*/
{DAGRE}
</script>
<script>
"use strict";
{script}</script>
</body>
</html>
"#
    )
}
