package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.mml.Value;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** One parameter of a catalogued command. */
public final class ParamSpec {
    /** Whether several values may be given, and how many they may stand for in all. */
    record Multiplicity(boolean list, boolean range, long maxValues) {
        static final long DEFAULT_MAX_VALUES = 1_000_000;
    }

    private static final int LONGEST_RANGE_END = 64;

    private final String name;
    private final String summary;
    private final boolean required;
    private final boolean secret;
    private final Domain domain;
    private final Multiplicity multiplicity;

    ParamSpec(String name, String summary, boolean required, boolean secret, Domain domain, Multiplicity multiplicity) {
        this.name = name;
        this.summary = summary;
        this.required = required;
        this.secret = secret;
        this.domain = domain;
        this.multiplicity = multiplicity;
    }

    public String name() {
        return name;
    }

    public String summary() {
        return summary;
    }

    public boolean required() {
        return required;
    }

    public boolean secret() {
        return secret;
    }

    /** What may be given, in words, such as "a whole number, at least 0". */
    public String accepts() {
        if (multiplicity.list() && multiplicity.range()) {
            return domain.describe() + "; or a list or a range of such";
        }
        return domain.describe()
                + (multiplicity.list() ? "; or a list of such" : multiplicity.range() ? "; or a range of such" : "");
    }

    Domain domain() {
        return domain;
    }

    ParamSpec with(Domain other) {
        return new ParamSpec(name, summary, required, secret, other, multiplicity);
    }

    boolean isSingle() {
        return !multiplicity.list() && !multiplicity.range();
    }

    Value bind(Value given) {
        if (given instanceof Value.Text || given instanceof Value.Bare) {
            return domain.type().write(canonical(given));
        }
        if (given instanceof Value.ValueList && !multiplicity.list()) {
            throw refusal("takes no list");
        }
        List<Value> items = given instanceof Value.ValueList list ? list.items() : List.of(given);
        List<Value> bound = new ArrayList<>(items.size());
        BigInteger count = BigInteger.ZERO;
        for (Value item : items) {
            if (item instanceof Value.Range range) {
                count = count.add(size(range));
                bound.add(new Value.Range(rangeEnd(range.from()), rangeEnd(range.to())));
            } else {
                count = count.add(BigInteger.ONE);
                bound.add(domain.type().write(canonical(item)));
            }
        }
        if (bound.isEmpty()) {
            throw refusal("is an empty list");
        }
        if (count.compareTo(BigInteger.valueOf(multiplicity.maxValues())) > 0) {
            throw new InvalidCommandException(
                    name + " stands for more than " + multiplicity.maxValues() + " values; split the request");
        }
        return bound.size() == 1 ? bound.get(0) : new Value.ValueList(bound);
    }

    String canonical(Value single) {
        String text;
        if (single instanceof Value.Text quoted) {
            text = quoted.text();
        } else if (single instanceof Value.Bare bare) {
            text = domain.type().withoutBase(bare.text());
        } else {
            throw refusal("has a list or range inside another");
        }
        String canonical = domain.canonical(text);
        if (canonical == null) {
            throw refusal(domain.flaw(text));
        }
        return canonical;
    }

    private BigInteger size(Value.Range range) {
        if (!multiplicity.range()) {
            throw refusal("takes no range");
        }
        String from = canonical(range.from());
        String to = canonical(range.to());
        // One digit too many at the upper end would reach billions of subscribers.
        if (domain.type().isDigits() && (from.length() != to.length() || to.length() > LONGEST_RANGE_END)) {
            throw new InvalidCommandException(
                    name + " is a range whose ends must have the same number of digits, at most " + LONGEST_RANGE_END);
        }
        BigInteger size = new BigInteger(to).subtract(new BigInteger(from)).add(BigInteger.ONE);
        if (size.signum() <= 0) {
            throw new InvalidCommandException(name + " is a range that ends before it starts; swap from and to");
        }
        return size;
    }

    /** The manual writes a segment of numbers with numeric strings, never with quoted ones. */
    private Value rangeEnd(Value end) {
        return (domain.type().isDigits() ? ParamType.NUMERIC_STRING : domain.type()).write(canonical(end));
    }

    private InvalidCommandException refusal(String flaw) {
        return new InvalidCommandException(name + " " + flaw + "; give " + accepts());
    }

    @Override
    public String toString() {
        return name;
    }
}
