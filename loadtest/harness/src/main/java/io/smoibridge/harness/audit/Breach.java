package io.smoibridge.harness.audit;

/** One broken promise, with enough detail to find its records. */
public record Breach(Promise promise, String detail) {
    @Override
    public String toString() {
        return promise.title() + ": " + detail;
    }
}
