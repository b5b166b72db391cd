# The Euclidean unit ball, served over firmly's protocol.
#
# firmly verify --exec "perl examples/unit_ball.pl"

use strict;
use warnings;
use JSON::PP;
use List::Util qw(max sum);

$| = 1;    # Flush each reply.

sub norm { sqrt sum map { $_ * $_ } @_ }

my %oracles = (
    project  => sub { my $scale = max(1, norm(@_)); [map { $_ / $scale } @_] },
    contains => sub { norm(@_) <= 1 + 1e-12 ? JSON::PP::true : JSON::PP::false },
    support  => sub { norm(@_) },
);
my $description = {protocol => 1, kind => 'set', name => 'my-ball', oracles => [sort keys %oracles]};

while (my $line = <STDIN>) {
    my $request = decode_json($line);
    my $oracle  = $oracles{$request->{call}};
    print encode_json($oracle ? {result => $oracle->(@{$request->{x}})} : $description), "\n";
}
