/** One project with a program that really crashes in each of three runtimes. */
export const PROGRAMS = `
  //- web/cart.js
  function total(cart) {
    return cart.lines.length;
  }
  function checkout(id) {
    try {
      return total({ id });
    } catch (cause) {
      throw new Error('checkout failed', { cause });
    }
  }
  debugger;
  checkout(7);
  //- jobs/rates.py
  RATES = {"EUR": 1.0}


  def rate_for(currency):
      if currency in RATES:
          return RATES[currency]
      return None
  //- jobs/invoice.py
  from rates import rate_for


  def convert(amount, rate):
      return amount * rate


  def invoice(currency):
      try:
          return convert(20, rate_for(currency))
      except TypeError as error:
          raise RuntimeError("no invoice") from error


  invoice("CHF")
  //- api/src/shop/Stock.java
  package shop;

  public class Stock {
    static int reserve(int wanted) {
      if (wanted < 1) {
        throw new IllegalArgumentException("nothing to reserve");
      }
      return wanted;
    }

    public static void main(String[] args) {
      try {
        reserve(0);
      } catch (IllegalArgumentException error) {
        throw new IllegalStateException("order failed", error);
      }
    }
  }
  //- .vscode/launch.json
  { "configurations": [{ "name": "cart", "type": "node", "request": "launch", "program": "\${workspaceFolder}/web/cart.js" }] }
`;
