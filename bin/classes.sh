# shellcheck shell=sh disable=SC2034,SC2154 # The scripts that read this set $home and $java, and use the rest.
# Finds the bridge's jars and their class-data archive. Sets $classpath and $archive_stem, and defines usable_archive.

if [ -f "$home/lib/smoi-service.jar" ]; then
  service="$home/lib/smoi-service.jar"
  lib="$home/lib"
  # The archive fits one order of the jars, and the JVM's own wildcard takes them as the file system lists them.
  classpath=$(set +f && printf '%s\n' "$lib"/*.jar | LC_ALL=C sort | paste -s -d : -)
elif [ -f "$home/bridge/service/target/smoi-service.jar" ]; then
  service="$home/bridge/service/target/smoi-service.jar"
  lib="$home/bridge/service/target/lib"
  classpath=$service
else
  echo "smoi-bridge is not built yet. In $home, run: mvn package -DskipTests" >&2
  exit 1
fi

# The archive is named after the JDK and the jars, so that any change leaves it unused. The JVM goes by a jar's size
# and time alone, and every build of the project's own jars is packed with the same time, so their bytes count too.
fingerprint=$(
  set +ef
  exec 2>/dev/null
  jdk=$(readlink -f "$(command -v "$java")")
  {
    cat "${jdk%/bin/java}/release"
    stat -L -c '%n %s %Y' "$jdk" "$service" "$lib"/*.jar
    cksum "$service" "$lib"/smoi-*.jar
  } | LC_ALL=C sort | cksum
)
archive_stem="${service%/*}/classes-${fingerprint%% *}"

# Prints the archive's path, or nothing. An archive is code, so only root and the owner of the jars, who could change
# the jars anyway, may have written it. Its name ends in its size, because Java 17 crashes on one that was cut short.
usable_archive() (
  set +ef
  exec 2>/dev/null
  owner=$(stat -L -c %u "$service")
  for file in "$archive_stem"-*.jsa; do
    size=${file##*-}
    find "$file" -type f -size "${size%.jsa}c" \( -user 0 -o -user "$owner" \) ! -perm -020 ! -perm -002
  done | head -n 1
)
