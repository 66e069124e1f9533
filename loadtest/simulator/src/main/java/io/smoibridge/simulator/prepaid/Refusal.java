package io.smoibridge.simulator.prepaid;

/** Ends a command before it has changed anything. It has no stack trace, since refusals are routine. */
final class Refusal extends RuntimeException {
    private final Retn retn;

    Refusal(Retn retn) {
        this(retn, retn.text());
    }

    Refusal(Retn retn, String desc) {
        super(desc, null, false, false);
        this.retn = retn;
    }

    Outcome outcome() {
        return Outcome.of(retn.code(), String.valueOf(getMessage()));
    }
}
