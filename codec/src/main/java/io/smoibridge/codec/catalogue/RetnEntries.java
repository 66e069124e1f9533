package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.catalogue.RetnMeaning.Effect;
import java.util.Map;
import java.util.TreeMap;

/** Reads the {@code retn} section of a catalogue file. */
final class RetnEntries {
    private RetnEntries() {}

    static RetnMeaning lookUp(Map<RetnKey, RetnMeaning> meanings, RetnKey key) {
        RetnMeaning own = meanings.get(key);
        return own != null
                ? own
                : meanings.getOrDefault(new RetnKey(RetnKey.ANY_SERVICE, key.code()), RetnMeaning.UNLISTED);
    }

    /** What an entry leaves out stays as it was, so that rewording a code cannot turn a doubt into a refusal. */
    static void readInto(Map<RetnKey, RetnMeaning> meanings, Element section) {
        // In this order a code's entry for any service comes first, and the services' own build on it.
        Map<RetnKey, Element> entries = new TreeMap<>(RetnKey.ORDER);
        for (Element entry : section.items()) {
            RetnKey key = key(entry.withKeys("code", "service", "text", "effect", "ends-session"));
            if (entries.put(key, entry) != null) {
                throw entry.problem("code " + key.code() + " is given twice; keep one");
            }
        }
        entries.forEach((key, entry) -> meanings.put(key, meaning(entry, lookUp(meanings, key))));
    }

    private static RetnKey key(Element entry) {
        long code = entry.get("code").number();
        if (code != (int) code) {
            throw entry.problem("code is too large for a RETN");
        }
        if (code == 0
                && (entry.get("effect").isPresent() || entry.get("ends-session").isPresent())) {
            throw entry.problem("code 0 always means success; give it a text alone");
        }
        Element service = entry.get("service");
        return new RetnKey(service.isPresent() ? CommandEntries.service(service) : RetnKey.ANY_SERVICE, (int) code);
    }

    private static RetnMeaning meaning(Element entry, RetnMeaning before) {
        boolean endsSession = entry.get("ends-session").flag(before.endsSession());
        Effect implied = endsSession && !before.endsSession() ? Effect.UNCERTAIN : before.effect();
        Element effect = entry.get("effect");
        return new RetnMeaning(
                entry.get("text").prose(before.equals(RetnMeaning.UNLISTED) ? "" : before.text()),
                effect.isPresent() ? effect.choice(Effect.values()) : implied,
                endsSession);
    }
}
