package io.smoibridge.codec.frame;

/** Where a frame stands in its session: the login, the middle or the end. */
public enum SessionControl {
    DLGLGN,
    DLGCON,
    DLGEND
}
