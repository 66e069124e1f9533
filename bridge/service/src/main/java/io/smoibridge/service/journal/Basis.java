package io.smoibridge.service.journal;

/** What a write's state rests on. */
public enum Basis {
    ACK,
    LATE_ACK,
    SMP_LOG,
    OPERATOR
}
