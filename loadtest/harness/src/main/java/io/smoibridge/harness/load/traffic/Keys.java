package io.smoibridge.harness.load.traffic;

import java.util.function.IntFunction;

/** The subscribers of a run, and how unevenly the traffic falls on them. Immutable. */
public final class Keys {
    private final int count;
    private final IntFunction<String> numbers;
    private final double exponent;
    private final double area;

    /** The share of the n-th subscriber is close to n to the power of minus {@code skew}, as in Zipf's law. */
    public Keys(int count, IntFunction<String> numbers, double skew) {
        this.count = count;
        this.numbers = numbers;
        exponent = 1 - skew;
        area = areaUpTo(count + 1.0);
    }

    public int count() {
        return count;
    }

    public String number(int index) {
        return numbers.apply(index);
    }

    /** The share of the first subscriber, who is the busiest. */
    public double topShare() {
        return areaUpTo(2) / area;
    }

    /** Inverts the continuous distribution, which needs no table. The lot is from 0 up to 1. */
    String pick(double lot) {
        double rank = Math.exp(exponent == 0 ? lot * area : Math.log1p(lot * area * exponent) / exponent);
        return number(Math.min((int) rank, count) - 1);
    }

    private double areaUpTo(double rank) {
        return exponent == 0 ? Math.log(rank) : Math.expm1(exponent * Math.log(rank)) / exponent;
    }
}
