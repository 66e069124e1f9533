package io.smoibridge.codec.mml;

/** Reads MML that has been decoded to text, in time and memory that grow in line with its length. */
public final class MmlParser {
    private MmlParser() {}

    /** Reads an ACK or NOTIFY as servers really write them. It never throws: see {@link Message#understood()}. */
    public static Message parseMessage(String text) {
        return new MessageReader(text).read();
    }

    /** Reads exactly one well-formed command, or throws {@link MmlException}. */
    public static Command parseCommand(String text) {
        return new CommandReader(text).read();
    }
}
