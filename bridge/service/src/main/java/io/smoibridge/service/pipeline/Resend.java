package io.smoibridge.service.pipeline;

/** The order goes back to the gate. Raised only where sending again cannot make a write run twice. */
final class Resend extends RuntimeException {

    Resend() {
        super(null, null, false, false);
    }
}
