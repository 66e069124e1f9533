package io.smoibridge.simulator;

import io.smoibridge.codec.text.Durations;
import io.smoibridge.codec.text.Printable;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads a fault as it is typed on a command line. One thread uses an instance, once. */
final class FaultText {
    static final String SYNTAX = """
            For commands, followed by a probability (0.01), by "next N" or "next-write N",
            or by nothing for all:
              drop-ack, close-link, double-ack, corrupt-frame, garble-ack,
              late-ack TIME, delay-execution TIME, refuse RETN, execute-and-answer RETN
            Until ended, or for the TIME that follows (500ms, 5s, 2m):
              hold-acks, silence, freeze, refuse-logins, restart, narrow PER-SECOND,
              sick mute|session-closed|link-closed|forgetful|busy|unlisted-code,
              habit one-transaction|ignores-overlap|four-transactions|one-connection|
                two-connections|three-sessions|last-login-wins|forgets-idle|
                locks-account|wrong-checksum|gbk-text|version-101|bare-values|
                assigns-session-ids|no-echo|acks-txbeg|standby|deaf-standby|
                fails-some-writes|own-login|own-spelling
            At once:
              release-acks, end-silence, accept-logins, lose-sessions, end-sessions,
              close-links, stop-listening, listen, widen, recover, drop-habits, clear""";

    private final ArrayDeque<String> words;

    FaultText(String text) {
        words = new ArrayDeque<>(List.of(text.strip().toLowerCase(Locale.ROOT).split("\\s+", -1)));
    }

    void applyTo(Faults faults) {
        String name = words.removeFirst();
        Runnable action =
                switch (name) {
                    case "drop-ack" -> rule(faults, Fault.dropAck());
                    case "close-link" -> rule(faults, Fault.closeLink());
                    case "double-ack" -> rule(faults, Fault.doubleAck());
                    case "corrupt-frame" -> rule(faults, Fault.corruptFrame());
                    case "garble-ack" -> rule(faults, Fault.garbleAck());
                    case "late-ack" -> rule(faults, Fault.lateAck(time()));
                    case "delay-execution" -> rule(faults, Fault.delayExecution(time()));
                    case "refuse" -> rule(faults, Fault.refuse(number("a RETN such as 27")));
                    case "execute-and-answer" -> rule(faults, Fault.executeAndAnswer(number("a RETN such as 27")));
                    case "hold-acks" -> lasting(faults, faults::holdAcks, faults::releaseAcks);
                    case "silence" -> lasting(faults, faults::silence, faults::endSilence);
                    case "freeze" -> lasting(faults, faults::freeze, faults::endSilence);
                    case "refuse-logins" -> lasting(faults, faults::refuseLogins, faults::acceptLogins);
                    case "narrow" -> narrow(faults, number("a number of commands a second, such as 20"));
                    case "sick" -> sicken(faults, choice(Sickness.values(), Sickness::label));
                    case "habit" -> adopt(faults, choice(Habit.values(), Habit::label));
                    case "drop-habits" -> faults::dropHabits;
                    case "widen" -> faults::widen;
                    case "recover" -> faults::recover;
                    case "restart" -> restart(faults);
                    case "release-acks" -> faults::releaseAcks;
                    case "end-silence" -> faults::endSilence;
                    case "accept-logins" -> faults::acceptLogins;
                    case "lose-sessions" -> faults::loseSessions;
                    case "end-sessions" -> faults::endSessions;
                    case "close-links" -> faults::closeLinks;
                    case "stop-listening" -> faults::stopListening;
                    case "listen" -> faults::listen;
                    case "clear" -> faults::clear;
                    default ->
                        throw new IllegalArgumentException(
                                "there is no fault " + Printable.excerpt(name) + ". The faults are:\n" + SYNTAX);
                };
        if (!words.isEmpty()) {
            throw expected("nothing more", words.getFirst());
        }
        action.run();
    }

    private Runnable rule(Faults faults, Fault fault) {
        String word = words.isEmpty() ? "1" : words.removeFirst();
        if (word.equals("next") || word.equals("next-write")) {
            int count = number("a count such as 3");
            return () -> faults.next(count, command -> word.equals("next") || command.isWrite(), fault);
        }
        if (!word.matches("\\d*\\.?\\d+")) {
            throw expected("a probability such as 0.01, or \"next N\"", word);
        }
        return () -> faults.withProbability(Double.parseDouble(word), fault);
    }

    private Runnable lasting(Faults faults, Runnable start, Runnable end) {
        if (words.isEmpty()) {
            return start;
        }
        Duration time = time();
        return () -> {
            start.run();
            faults.later(time, end);
        };
    }

    private Runnable narrow(Faults faults, int perSecond) {
        return lasting(faults, () -> faults.narrow(perSecond), faults::widen);
    }

    private Runnable sicken(Faults faults, Sickness sickness) {
        return lasting(faults, () -> faults.sicken(sickness), faults::recover);
    }

    private Runnable adopt(Faults faults, Habit habit) {
        return lasting(faults, () -> faults.adopt(habit), faults::dropHabits);
    }

    private <T> T choice(T[] all, Function<T, String> label) {
        String word = nextWord();
        return Stream.of(all)
                .filter(each -> label.apply(each).equals(word))
                .findFirst()
                .orElseThrow(
                        () -> expected("one of " + Stream.of(all).map(label).toList(), word));
    }

    private Runnable restart(Faults faults) {
        if (words.isEmpty()) {
            return faults::restart;
        }
        Duration downtime = time();
        return () -> faults.restart(downtime);
    }

    private Duration time() {
        String word = nextWord();
        return Durations.parse(word).orElseThrow(() -> expected("a time such as 500ms, 5s or 2m", word));
    }

    private int number(String what) {
        String word = nextWord();
        if (!word.matches("\\d{1,9}")) {
            throw expected(what, word);
        }
        return Integer.parseInt(word);
    }

    private String nextWord() {
        return words.isEmpty() ? "" : words.removeFirst();
    }

    private static IllegalArgumentException expected(String what, String found) {
        return new IllegalArgumentException(
                "the fault needs " + what + (found.isEmpty() ? "" : ", not " + Printable.excerpt(found)));
    }
}
