package io.smoibridge.codec.frame;

/** Anything that travels on an SMOI connection. */
public sealed interface Packet permits Frame, Heartbeat {}
