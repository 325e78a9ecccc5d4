# shellcheck shell=sh
# apt with a state of its own in the folder $state, so that the host's packages stay as they are.

private_apt() {
    mkdir -p "${state:?}/lists/partial" "$state/cache/archives/partial"
    touch "$state/status"
    apt-get -qq -o Dir::State::Lists="$state/lists" -o Dir::State::status="$state/status" \
        -o Dir::Cache="$state/cache" -o Debug::NoLocking=1 -o APT::Sandbox::User="$(id -un)" "$@"
}
