package io.smoibridge.codec.frame;

/** The keep-alive. It has the same bytes in both directions and belongs to no session. */
public enum Heartbeat implements Packet {
    INSTANCE
}
