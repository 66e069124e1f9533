package io.smoibridge.codec.frame;

/**
 * The ways in which peers' frames differ, so that a simulator can imitate them. The decoder reads them all.
 *
 * @param rightAligned whether the service, language and control words have their blanks in front
 * @param reserved the two reserved fields, up to four characters
 * @param padded whether the payload is filled to a multiple of four bytes. If not, the checksum leaves out the odd
 *     bytes, and so needs a reader that does not verify it.
 */
public record FrameStyle(boolean rightAligned, boolean lowerCaseHex, String reserved, boolean padded) {
    public static final FrameStyle STANDARD = new FrameStyle(false, false, "0000", true);
}
