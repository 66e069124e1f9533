package io.smoibridge.schemas.wire;

/** The limits past which a request is refused. */
public final class RequestLimits {
    /** A record's value: four times what an SMOI frame holds, which leaves room for JSON's punctuation. */
    public static final int MAX_BYTES = 256 * 1024;

    /** Objects and lists inside one another. A range in a list, the deepest that has a meaning, needs four. */
    public static final int MAX_DEPTH = 16;

    public static final int MAX_PARAMS = 256;

    /** A request's id, in UTF-8. */
    public static final int MAX_ID_BYTES = 256;

    /** Characters in a command or in a parameter's name. */
    public static final int MAX_NAME_LENGTH = 64;

    private RequestLimits() {}
}
