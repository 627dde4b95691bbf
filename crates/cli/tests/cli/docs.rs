//! Runs each `console` block of the README and the docs, and compares what it prints.

use crate::{Folder, root};

#[test]
fn the_examples_print_what_they_show() {
    let pages = std::fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in pages
        .chain([root().join("README.md")])
        .filter(|page| page.extension().is_some_and(|it| it == "md"))
    {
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
