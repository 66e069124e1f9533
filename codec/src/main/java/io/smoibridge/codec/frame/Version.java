package io.smoibridge.codec.frame;

/** The protocol version in a frame's header. 1.01 adds a language field. */
public enum Version {
    V1_00("1.00"),
    V1_01("1.01");

    private final String text;

    Version(String text) {
        this.text = text;
    }

    public String text() {
        return text;
    }

    /** Throws {@link IllegalArgumentException} for anything but {@code 1.00} and {@code 1.01}. */
    public static Version of(String text) {
        for (Version version : values()) {
            if (version.text.equals(text)) {
                return version;
            }
        }
        throw new IllegalArgumentException("the SMOI version must be 1.00 or 1.01");
    }
}
