package io.smoibridge.schemas.wire;

/** The limits past which a request is refused. */
final class RequestLimits {
    /** A record's value: four times what an SMOI frame holds, which leaves room for JSON's punctuation. */
    static final int MAX_BYTES = 256 * 1024;

    /** Objects and lists inside one another. A range in a list, the deepest that has a meaning, needs four. */
    static final int MAX_DEPTH = 16;

    static final int MAX_PARAMS = 256;

    /** A request's id, in UTF-8. */
    static final int MAX_ID_BYTES = 256;

    /** Characters in a command or in a parameter's name. */
    static final int MAX_NAME_LENGTH = 64;

    private RequestLimits() {}
}
