//! The README and the docs: each `console` block prints what it shows, and each link leads somewhere.

use std::path::{Path, PathBuf};

use crate::{Folder, root};

fn pages() -> Vec<PathBuf> {
    let files = std::fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = files.filter(|file| file.extension().is_some_and(|it| it == "md"));
    pages.chain([root().join("README.md")]).collect()
}

#[test]
fn the_examples_print_what_they_show() {
    let mut commands = 0;
    for page in pages() {
        let (folder, text) = (Folder::new(), std::fs::read_to_string(&page).unwrap());
        std::os::unix::fs::symlink(root().join("data"), folder.path("data")).unwrap();
        for block in text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap())
        {
            for example in block.replace("\\\n", "").split("\n$ ").skip(1) {
                let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
                assert_eq!(
                    folder.ok(line).trim_end(),
                    shown.trim_end(),
                    "{}: {line}",
                    page.display()
                );
                commands += 1;
            }
        }
    }
    assert!(commands >= 10);
}

/// What a link to each heading of the page at `path` ends in.
fn anchors(path: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(path).unwrap().to_lowercase();
    let headings = text.lines().filter_map(|line| line.strip_prefix('#')?.split_once(' '));
    let is_kept = |it: &char| it.is_alphanumeric() || " -".contains(*it);
    headings.map(|it| String::from_iter(it.1.chars().filter(is_kept)).replace(' ', "-")).collect()
}

#[test]
fn each_link_leads_to_a_file_and_a_heading() {
    let mut links = 0;
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let all = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in all.filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_found =
                target.exists() && (anchor.is_empty() || anchors(&target).contains(&anchor.into()));
            assert!(is_found, "{}: {link}", page.display());
            links += 1;
        }
    }
    assert!(links >= 50);
}
