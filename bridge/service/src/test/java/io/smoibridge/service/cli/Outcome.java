package io.smoibridge.service.cli;

import java.io.PrintWriter;
import java.io.StringWriter;

/** What the program printed and returned, run in this JVM. */
record Outcome(int exitCode, String out, String err) {
    static Outcome of(String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Main.run(new PrintWriter(out, true), new PrintWriter(err, true), args);
        return new Outcome(exitCode, out.toString(), err.toString());
    }
}
