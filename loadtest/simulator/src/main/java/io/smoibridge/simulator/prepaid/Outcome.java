package io.smoibridge.simulator.prepaid;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a command, or one part of a batch, did and has to say. It is filled in once, on the event loop. */
public final class Outcome {
    public static final long NO_BALANCE = -1;

    private final int retn;
    private final String desc;
    private final Map<String, Object> fields = new LinkedHashMap<>();
    private List<String> columns = List.of();
    private List<? extends List<?>> rows = List.of();
    private boolean bareRows;
    private boolean changed;
    private long amount;
    private long balance = NO_BALANCE;
    private @Nullable String notification;
    private @Nullable Supplier<Outcome> nextPart;

    private Outcome(int retn, String desc) {
        this.retn = retn;
        this.desc = desc;
    }

    public static Outcome of(int retn, String desc) {
        return new Outcome(retn, desc);
    }

    public static Outcome of(Retn retn) {
        return new Outcome(retn.code(), retn.text());
    }

    static Outcome success() {
        return of(Retn.SUCCESS);
    }

    public int retn() {
        return retn;
    }

    public String desc() {
        return desc;
    }

    public Map<String, Object> fields() {
        return fields;
    }

    public List<String> columns() {
        return columns;
    }

    public List<? extends List<?>> rows() {
        return rows;
    }

    /** Whether {@code RESULT} goes without quotes in every dialect. */
    public boolean hasBareRows() {
        return bareRows;
    }

    Outcome bareRows() {
        bareRows = true;
        return this;
    }

    public boolean changed() {
        return changed;
    }

    Outcome changed(boolean value) {
        changed = value;
        return this;
    }

    public long amount() {
        return amount;
    }

    Outcome amount(long value) {
        amount = value;
        return this;
    }

    public long balance() {
        return balance;
    }

    Outcome balance(long value) {
        balance = value;
        return this;
    }

    /** The NOTIFY that the command sets off. */
    public @Nullable String notification() {
        return notification;
    }

    Outcome notification(String mml) {
        notification = mml;
        return this;
    }

    /** Runs the next part of a batch; null after the last. */
    public @Nullable Supplier<Outcome> nextPart() {
        return nextPart;
    }

    Outcome nextPart(@Nullable Supplier<Outcome> value) {
        nextPart = value;
        return this;
    }

    Outcome field(String name, Object value) {
        fields.put(name, value);
        return this;
    }

    Outcome table(List<String> names, List<? extends List<?>> cells) {
        columns = names;
        rows = cells;
        return this;
    }
}
