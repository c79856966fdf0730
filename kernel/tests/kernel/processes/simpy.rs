//! Random job shops, here and in SimPy.

use std::process::Command;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::story;

/// Each step is a kind, the position of a machine or a store, a time, a priority and a patience, all in milliseconds.
const SHOP: &str = "
local machines, stores = {}, {}
for i, capacity in shop[1] do machines[i] = resource('M' .. i, capacity) end
for i, capacity in shop[2] do stores[i] = store('S' .. i, capacity) end
local function ms(n) return duration(n, 'ms') end
for number, job in shop[3] do
  start(function()
    local outcome = ''
    for _, step in job do
      local kind, place, time, priority, patience = unpack(step)
      wait(ms(time))
      local result
      if kind == 0 then result = use(machines[place], ms(time), {priority = priority, patience = ms(patience)})
      elseif kind == 1 then result = put(stores[place], number, {patience = ms(patience)})
      else result = get(stores[place], {patience = ms(patience)}) end
      outcome ..= ' ' .. (if result == true then 1 else result or 0)
    end
    say(number .. outcome)
  end)
end";

/// As nested JSON lists. The times are so many that no two events tie, for which SimPy has other rules.
fn random_shop(random: &mut Xoshiro256PlusPlus) -> String {
    let [machines, stores] = [4, 2].map(|count| (0..count).map(|_| random.random_range(1..=3)).collect::<Vec<u64>>());
    let mut step = || {
        let kind = [0, 0, 0, 1, 2][random.random_range(0..5)];
        let place = random.random_range(1..=if kind == 0 { 4 } else { 2 });
        [kind, place, random.random_range(1..1 << 32), random.random_range(0..3), random.random_range(1_u64..1 << 34)]
    };
    let jobs: Vec<Vec<_>> = (0..40).map(|_| (0..8).map(|_| step()).collect()).collect();
    format!("[{machines:?}, {stores:?}, {jobs:?}]")
}

#[test]
#[ignore = "needs PEER_PYTHON to name a Python that has SimPy"]
fn job_shops_finish_as_they_do_in_simpy() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut failed_steps = 0;
    for _ in 0..40 {
        let shop = random_shop(&mut random);
        let (report, messages) =
            story(&format!("local shop = {}{SHOP}", shop.replace('[', "{").replace(']', "}"))).run();
        assert_eq!((report.error(), messages.len()), (None, 40));
        let line = |message: &quadevs_kernel::Message| {
            format!("{} {}\n", message.time.ticks().unwrap(), message.value.to_plain_text())
        };
        let mut lines: Vec<String> = messages.iter().map(line).collect();
        // A put and the get that it serves end at one instant, in either order.
        lines.sort_by_key(|line| line.split(' ').take(2).map(|number| number.parse().unwrap()).collect::<Vec<u64>>());
        let ours = lines.concat();
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/kernel/processes/job_shop.py");
        let theirs = Command::new(std::env::var_os("PEER_PYTHON").unwrap()).args([script, &shop]).output().unwrap();
        assert_eq!(
            ours,
            String::from_utf8_lossy(&theirs.stdout).replace('\r', ""),
            "{}",
            String::from_utf8_lossy(&theirs.stderr)
        );
        failed_steps += ours.matches(" 0").count();
    }
    assert!(failed_steps > 400, "patience must matter: {failed_steps}");
}
