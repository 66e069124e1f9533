package io.smoibridge.harness.cli;

import java.util.EnumSet;
import java.util.Set;
import picocli.CommandLine;

/** Reads a constant as its {@code toString} spells it. Picocli's own error would list each in two spellings. */
abstract class EnumName<E extends Enum<E>> implements CommandLine.ITypeConverter<E> {
    private final Set<E> all;

    EnumName(Class<E> type) {
        all = EnumSet.allOf(type);
    }

    @Override
    public E convert(String name) {
        return all.stream()
                .filter(constant -> constant.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new CommandLine.TypeConversionException("give one of " + all));
    }
}
