"""Code from today's generator gets one clear compile error from the released runtime."""

import shutil

from trees import ROOT, Broken, empty_folder, released_tree, run


def check() -> str:
    package = empty_folder("too-old")
    (package / "Cargo.toml").write_text(
        f"""\
workspace = {{}}
package = {{ name = "too-old", edition = "2024" }}
lib = {{ path = "lib.rs" }}
dependencies = {{ evolvent = {{ path = '{released_tree() / "runtime"}' }} }}
""",
        "utf-8",
    )
    shutil.copy2(released_tree() / "Cargo.lock", package)
    files = sorted((ROOT / "tests/generated/golden").glob("*.rs"))
    for file in files:
        shutil.copyfile(file, package / "lib.rs")
        command = ["cargo", "check", "--quiet", "--color=never", f"--target-dir={ROOT / 'target'}"]
        printed = run(*command, cwd=package, exits=101).stderr
        if "due to 1 previous error" not in printed or "update `evolvent`" not in printed:
            raise Broken(f"{file.name} does not get one error that says what to do:\n{printed}")
    return f"{len(files)} generated files each get one error from the released runtime"
