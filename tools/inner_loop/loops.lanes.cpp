#include "loops.h"

#include "field/evaluate/evaluate.lanes.h"

ISOMARCH_LANES_BEGIN

float multiply_add(int rounds, float factor, int& lanes) {
  lanes = kLanes;
  Float chains[kChains];
  for (int i = 0; i < kChains; i++) chains[i] = static_cast<float>(i);
  for (int round = 0; round < rounds; round++) {
#pragma GCC unroll 12
    for (Float& chain : chains) chain = fma(chain, factor, factor);
  }
  Float sum = 0.0f;
  for (const Float& chain : chains) sum += chain;
  return sum_of_lanes(sum);
}

float evaluate_packets(const Tape& tape, int rounds) {
  Query query{.size = kPacketSize, .wanted = first_of_packet(kPacketSize)};
  for (int i = 0; i < kPacketSize; i++) query.position.set(i, vec3(0.01f * static_cast<float>(i), 1, 2));
  float sum = 0;
  for (int round = 0; round < rounds; round++) {
    FieldSample sample;
    evaluate(tape.entries(), query, sample);
    sum += sample.distance[0];
  }
  return sum;
}

ISOMARCH_LANES_END
