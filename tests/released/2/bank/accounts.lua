-- What the Bank, its Machine and its Teller all know about accounts.
local accounts = {}

-- A list of balances in whole dollars: many small ones and a few large.
function accounts.open(count, average)
  local balances = {}
  for account = 1, count do
    balances[account] = math.round(random.exponential(average))
  end
  return balances
end

-- What a customer's request costs, in dollars.
function accounts.cost(customer, exchange_rate)
  if customer.currency == "euros" then
    return math.round(customer.amount * exchange_rate)
  end
  return customer.amount
end

return accounts
