-- The phase helpers of the DEVS standard. Run this script in Constant Initialization,
-- and write `return sigma` in Time Advance.
-- They keep two state variables: `phase`, a name, and `sigma`, the time left in that phase.

-- Stays in the phase for the duration, unless a message arrives first.
function hold_in(name, time)
  phase, sigma = name, time
end

-- Stays in the phase until a message arrives.
function passivate_in(name)
  hold_in(name, duration("forever"))
end

function passivate()
  passivate_in("passive")
end

-- The standard's Continue, for External Transition: the phase goes on as if nothing had arrived.
function continue_phase()
  sigma = remaining()
end
