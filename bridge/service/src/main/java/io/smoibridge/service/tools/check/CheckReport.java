package io.smoibridge.service.tools.check;

import io.smoibridge.service.tools.terminal.Terminal;

/** Prints each step's result as it comes, and remembers whether any failed. */
final class CheckReport {
    private final Terminal terminal;
    private int failures;

    CheckReport(Terminal terminal) {
        this.terminal = terminal;
    }

    void ok(String step, String detail) {
        print("ok", step, detail);
    }

    void warn(String step, String detail) {
        print("warn", step, detail);
    }

    void skip(String step, String detail) {
        print("skip", step, detail);
    }

    void fail(String step, String detailAndMend) {
        failures++;
        print("FAIL", step, detailAndMend);
    }

    void note(String step, String detail) {
        print("", step, detail);
    }

    boolean conclude(String ifAllPassed) {
        terminal.line(failures == 0 ? ifAllPassed : "Mend what failed, then check again.");
        return failures == 0;
    }

    private void print(String mark, String step, String detail) {
        terminal.line("%-5s %-14s %s".formatted(mark, step, detail));
    }
}
