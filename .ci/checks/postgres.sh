source .ci/lib.sh

# The PostgreSQL source against a real server: a cluster of its own, on a free loopback port, in a zone far from UTC.
install_debian_packages postgresql openssl
bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
scratch=$(mktemp -d)
password=$(node -p "crypto.randomUUID()")
port=$(node -e "const s = net.createServer().listen(0, '127.0.0.1', () => { console.log(String(s.address().port)); s.close(); })")
echo "$password" >"$scratch/password"
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=db.test \
  -addext subjectAltName=DNS:db.test -keyout "$scratch/server.key" -out "$scratch/server.crt" 2>/dev/null
chmod 600 "$scratch/server.key"

# PostgreSQL refuses to run as root.
as_owner=()
if ((EUID == 0)); then
  chown -R postgres "$scratch"
  as_owner=(runuser -u postgres --)
fi
server() { (cd "$scratch" && "${as_owner[@]}" "$bin/$1" --pgdata "$scratch/data" "${@:2}" >/dev/null); }

trap 'server pg_ctl stop --mode immediate || true; rm -rf "$scratch"' EXIT
server initdb --username freightlake --pwfile "$scratch/password" --auth scram-sha-256 --encoding UTF8 --no-locale --no-sync
server pg_ctl start --wait --log "$scratch/log" --options \
  "-c listen_addresses=127.0.0.1 -c port=$port -c unix_socket_directories='' -c fsync=off -c timezone=America/Los_Angeles -c datestyle=SQL,DMY \
   -c ssl=on -c ssl_cert_file=$scratch/server.crt -c ssl_key_file=$scratch/server.key"

export TEST_POSTGRES="postgres://freightlake:$password@127.0.0.1:$port/postgres" TEST_POSTGRES_CA="$scratch/server.crt"
npx vitest run --project postgres "$@"
