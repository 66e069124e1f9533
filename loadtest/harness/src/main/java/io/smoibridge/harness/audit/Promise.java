package io.smoibridge.harness.audit;

/** What the bridge promises, in the order of docs/guarantees.md. */
public enum Promise {
    NEVER_TWICE("Never twice"),
    ALWAYS_AN_ANSWER("Always an answer"),
    TRUE_ANSWER("The answer is true"),
    IN_ORDER("In order"),
    BOUNDED("Bounded");

    private final String title;

    Promise(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }
}
