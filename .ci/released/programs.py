"""The released examples and generated code compile on today's crates, and pass the released tests."""

from trees import cargo, run
from workspace import built_programs, workspace

# The shop's own test runs it, and the webhook is a server.
EXAMPLES_TO_RUN = ["code-first-example", "derive-example", "fleet-billing", "outbox-example"]


def check() -> str:
    programs = built_programs()
    cargo(workspace(), "test", "--quiet", "--workspace", "--tests", "--no-fail-fast")
    for example in EXAMPLES_TO_RUN:
        run(programs / example, cwd=workspace())
    return "the examples, stored generated code and regenerated code pass the released tests"
