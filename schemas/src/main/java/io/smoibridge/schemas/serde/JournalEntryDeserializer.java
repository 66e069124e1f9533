package io.smoibridge.schemas.serde;

import io.smoibridge.schemas.JournalEntry;
import io.smoibridge.schemas.wire.Wire;

/** Set {@code isolation.level=read_committed} on the consumer, or it will also see entries that were aborted. */
public final class JournalEntryDeserializer extends WireDeserializer<JournalEntry> {
    public JournalEntryDeserializer() {
        super(Wire.JOURNAL_ENTRY);
    }
}
