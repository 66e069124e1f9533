package io.smoibridge.harness.stack;

/** The group and topics of a bridge with one route, all under one prefix. */
public record Names(String prefix) {
    /** Those of a bridge on default settings. */
    public static final Names STANDARD = new Names("smoi");

    public String group() {
        return prefix + "-bridge";
    }

    public String requests() {
        return prefix + ".requests";
    }

    public String replies() {
        return prefix + ".replies";
    }

    public String ledger() {
        return requests() + ".ledger";
    }

    public String doubts() {
        return prefix + ".doubts";
    }

    public String journal() {
        return prefix + ".journal";
    }

    public String notifications() {
        return prefix + ".notifications";
    }

    public String deadLetters() {
        return prefix + ".dead-letters";
    }
}
