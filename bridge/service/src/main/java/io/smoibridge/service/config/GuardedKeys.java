package io.smoibridge.service.config;

/** How rules, caps and doubts tell keys apart. A blank, a plus or a zero in front must not get a subscriber past them. */
public final class GuardedKeys {
    private GuardedKeys() {}

    public static String plain(String key) {
        String text = key.strip();
        int start = 0;
        while (start < text.length() - 1 && (text.charAt(start) == '+' || text.charAt(start) == '0')) {
            start++;
        }
        return start == 0 || !text.chars().skip(start).allMatch(Character::isDigit) ? text : text.substring(start);
    }
}
