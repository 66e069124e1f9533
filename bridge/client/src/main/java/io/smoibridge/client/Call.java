package io.smoibridge.client;

import io.smoibridge.codec.catalogue.CommandSpec;

/** A command that is encoded and known to fit a frame. It may be sent any number of times. */
public final class Call {
    final String terminal;
    final byte[] payload;
    final FrameCodec origin;
    private final CommandSpec spec;

    Call(CommandSpec spec, String terminal, byte[] payload, FrameCodec origin) {
        this.spec = spec;
        this.terminal = terminal;
        this.payload = payload;
        this.origin = origin;
    }

    public CommandSpec spec() {
        return spec;
    }

    /** The bytes of MML. */
    public int size() {
        return payload.length;
    }

    @Override
    public String toString() {
        return spec.name();
    }
}
