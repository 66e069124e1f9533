package io.smoibridge.service.kafka;

/** Shortens text for a record of limited size. */
public final class Texts {

    private Texts() {}

    /** At most so many chars, with no character split in two. */
    public static String beginning(String text, int length) {
        if (text.length() <= length) {
            return text;
        }
        return text.substring(
                0, length > 0 && Character.isHighSurrogate(text.charAt(length - 1)) ? length - 1 : length);
    }
}
